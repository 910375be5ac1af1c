"""Stands in for a server on another machine. It passes frames on to boxgen, but offers a file that is not boxgen's.

ELSEWHERE says which: "missing", "stranger" (another program's, of the same size) or "copy" (with the token too)."""
import json
import os
import struct
import subprocess
import sys
import tempfile

SHARE = 18
kind = os.environ["ELSEWHERE"]
server = subprocess.Popen(["boxgen", *sys.argv[1:]], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
decoy = tempfile.TemporaryFile(buffering=0)


def read_frame(source):
    header = source.read(8)
    if not header:
        sys.exit()
    code, length = struct.unpack("<II", header)
    return code, source.read(length)


def write_frame(target, code, payload):
    target.write(struct.pack("<II", code, len(payload)) + payload)
    target.flush()


def with_decoy(offer):
    content = offer["token"].encode() if kind == "copy" else b""
    os.pwrite(decoy.fileno(), content.ljust(offer["bytes"], b"?"), 0)
    descriptor = 999 if kind == "missing" else decoy.fileno()
    return {**offer, "path": f"/proc/{os.getpid()}/fd/{descriptor}"}


while True:
    request, payload = read_frame(sys.stdin.buffer)
    if kind == "stranger" and os.pread(decoy.fileno(), 100, 0).strip(b"?"):
        sys.exit("The client has written into another program's file.")
    write_frame(server.stdin, request, payload)
    status, reply = read_frame(server.stdout)
    if request == SHARE:
        reply = json.dumps(with_decoy(json.loads(reply)), separators=(",", ":")).encode()
    write_frame(sys.stdout.buffer, status, reply)
