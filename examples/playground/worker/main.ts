import { fitView } from '../fit-view.js';
import type { Reply, Request } from '../messages.js';
import { fileOf } from './files.js';
import { frameOf } from './frame.js';
import type { Result } from './result.js';
import { run } from './run.js';

// The last result stays until the next has something to show, so a mistake in the form leaves the picture usable.
let result: Result | undefined;
let running: AbortController | undefined;

const reply = (message: Reply): void => postMessage(message);

async function answer(request: Request): Promise<unknown> {
  switch (request.method) {
    case 'abort':
      return running?.abort();
    case 'solve': {
      running?.abort();
      const own = (running = new AbortController());
      return run(request.argument, {
        signal: own.signal,
        onResult(begun) {
          if (running === own) result = begun;
        },
        onProgress: (progress) => reply({ id: request.id, progress }),
      });
    }
    case 'frame':
      return result && frameOf(result, fitView(request.argument, result.extent));
    case 'file':
      if (!result) throw new Error('There is no result yet. Solve first.');
      return fileOf(result, { ...request.argument, view: fitView(request.argument.view, result.extent) });
  }
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  answer(data).then(
    (value) => reply({ id: data.id, result: value }),
    (error: Error) => reply({ id: data.id, error: error.message }),
  );
});
