// The Python client among forks, threads, copies and signals, where a reply could reach the wrong request.
import { describe, expect, test } from 'vitest';
import { findPython, scratch } from '../support/system.js';
import { benchIn, pythonIn } from './support.js';

const { folder, write } = scratch();
const python = findPython();
const spec = { base: 'genrose', n: 50 };

const WITH_POINTS = `
p = boxgen.Problem(${JSON.stringify(spec)})
points = [p.x0 + k / 1000 for k in range(400)]
expected = [p.value(x) for x in points]
def value(x):
    return p.value(x)
def count_wrong(values):
    return sum(got != wanted for got, wanted in zip(values, expected, strict=True))
`;

describe.skipIf(!python)('the Python client', () => {
  const inPython = pythonIn(python, folder);

  test('is right in forked workers, even while a thread of the parent is evaluating', async () => {
    const wrong = await inPython(`${WITH_POINTS}
import concurrent.futures, multiprocessing
with concurrent.futures.ThreadPoolExecutor() as threads:
    meanwhile = threads.map(value, points)
    with multiprocessing.get_context('fork').Pool(2) as pool:
        show([count_wrong(pool.map(value, points, 1)), count_wrong(meanwhile), count_wrong(map(value, points))])`);
    expect(wrong).toEqual([0, 0, 0]);
  });

  test('is right in threads, and counts every call', async () => {
    const results = await inPython(`${WITH_POINTS}
import concurrent.futures
with concurrent.futures.ThreadPoolExecutor(8) as threads:
    show([count_wrong(threads.map(value, points)), p.counters['value']])`);
    expect(results).toEqual([0, 800]);
  });

  test('keeps its server when a forked child exits', async () => {
    const wrong = await inPython(`${WITH_POINTS}
import os, sys
if os.fork() == 0:
    sys.exit()
os.wait()
show(count_wrong(map(value, points)))`);
    expect(wrong).toBe(0);
  });

  test('has copies that outlive the original and its file', async () => {
    write('gone.json', spec);
    const [original, ...copies] = await inPython(`
import copy, os, pickle
with boxgen.Problem('gone.json') as p:
    os.remove('gone.json')
    p.spec['seed'] = 2
    values = [p.value(p.x0)]
    copies = [copy.deepcopy(p), pickle.loads(pickle.dumps(p)), pickle.loads(pickle.dumps(p))]
for other in copies:
    with other:
        values.append(other.value(other.x0))
show(values)`);
    expect(copies).toEqual([original, original, original]);
  });

  test('notices a change to a file that is too long to be sent again', async () => {
    write('long.json', spec);
    const message = await inPython(`
import copy, pathlib
boxgen._LONGEST_SPEC = 0
p = boxgen.Problem('long.json')
copy.deepcopy(p).value(p.x0)
pathlib.Path('long.json').write_text(json.dumps({**p.spec, 'seed': 2}))
show(str(error_of(lambda: copy.deepcopy(p).value(p.x0))))`);
    expect(message).toMatch(/long.json has changed/);
  });

  test('gives differential_evolution the same run on two workers, with one server for each', async () => {
    write('counted.sh', 'echo >> starts.txt\nexec boxgen "$@"');
    const [alone, together, starts] = await inPython(`
from scipy.optimize import differential_evolution
if __name__ == '__main__':
    p = boxgen.Problem(base='wood', command=['sh', 'counted.sh'])
    runs = [differential_evolution(p.value, p.bounds, workers=workers, updating='deferred', seed=1, maxiter=4, polish=False)
            for workers in (1, 2)]
    show([*(run.x for run in runs), len(open('starts.txt').read())])`);
    expect(together).toEqual(alone);
    expect([2, 3]).toContain(starts);
  });

  test('survives a Ctrl-C, whether idle or waiting for a reply', async () => {
    const results = await inPython(`${WITH_POINTS}
import os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
def after_ctrl_c(work):
    try:
        threading.Timer(0.1, os.killpg, [0, signal.SIGINT]).start()
        work()
    except KeyboardInterrupt:
        return count_wrong(map(value, points))
idle = after_ctrl_c(lambda: threading.Event().wait())

# A stopped server leaves the call waiting, and its reply is still to come.
server = p._channel.pipes._process
server.send_signal(signal.SIGSTOP)
show([idle, after_ctrl_c(lambda: value(points[-1])), server.poll()])`);
    expect(results).toEqual([0, 0, -9]);
  });

  test('reports a server that has died, and then starts another', async () => {
    const results = await inPython(`${WITH_POINTS}
p._channel.pipes._process.kill()
error = error_of(lambda: value(p.x0))
show([error.code, str(error), count_wrong(map(value, points))])`);
    expect(results).toEqual(['no-connection', 'boxgen ended with status -9.', 0]);
  });

  test('under bench, refuses a fork, a pickle and a second connection, and goes on', async () => {
    write(
      'forks.py',
      `
import multiprocessing, pickle, boxgen
p = boxgen.connect()
def value(x):
    return p.value(x)
messages = []
with multiprocessing.get_context('fork').Pool(1) as pool:
    for work in [lambda: pool.apply(value, [p.x0]), lambda: pickle.dumps(p), boxgen.connect, lambda: [value(p.x0) for _ in range(9)]]:
        try:
            work()
        except boxgen.BoxgenError as error:
            messages.append(f'{error.code}: {error}')
p.finish(p.x0, False, '|'.join(messages))`,
    );
    const [run] = await benchIn(
      folder,
      { specs: [spec], budget: { evaluations: 3 } },
      `exec:"${python}" -B forks.py`,
    );
    const causes = [/^no-connection.*forked/, /^unsupported.*pickled/, /already/, /^budget-exhausted/];
    expect(run.message.split('|')).toEqual(causes.map((cause) => expect.stringMatching(cause)));
    expect(run.measures.evaluations.total).toBe(3);
  });
});
