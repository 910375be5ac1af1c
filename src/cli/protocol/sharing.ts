// Agrees with a client on a shared file, and answers the requests that use it.
import { lengthOf, type Frame } from './frames.js';
import { jsonParts } from './json-parts.js';
import { refusal, Request, SHARED } from './requests.js';
import type { Session } from './session.js';
import { SharedFile } from './shared-file.js';

export class Sharing {
  private offered: SharedFile | undefined;
  private confirmed: SharedFile | undefined;
  /** How many bytes of a reply are in the file. */
  private readonly stored = new Uint32Array(1);

  /** @param payload the code of a request whose vectors must fit too, if it has one */
  offer(session: Session, payload: Buffer): Buffer[] {
    const code = payload.length === 4 ? payload.readUInt32LE(0) : Request.HessianVector;
    const file = SharedFile.create(session.inputBytes(code));
    this.offered?.close();
    this.offered = file;
    return jsonParts(file.offer);
  }

  /** A refusal leaves any earlier file in use. */
  confirm(): Buffer[] {
    const file = this.offered;
    this.offered = undefined;
    if (!file) throw refusal('Confirm must follow Share.');
    if (!file.isTokenErased()) {
      file.close();
      throw refusal('The token is still in the file, so the memory is not shared. Use the pipe.');
    }
    this.confirmed?.close();
    this.confirmed = file;
    return [];
  }

  answer(session: Session, { code, payload }: Frame): ArrayBufferView[] {
    const file = this.confirmed;
    if (!file) throw refusal(`Request ${code} needs a shared file. Send Share and Confirm first.`);
    const { head, arrays } = session.answer(code - SHARED, payload, file);
    const isStored = file.store(arrays);
    this.stored[0] = isStored ? lengthOf(arrays) : 0;
    return isStored ? [this.stored, ...head] : [this.stored, ...head, ...arrays];
  }

  close(): void {
    this.offered?.close();
    this.confirmed?.close();
    this.offered = undefined;
    this.confirmed = undefined;
  }
}
