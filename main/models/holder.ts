// The entry of the process that holds a large model. It runs tasks as a pool's thread does.
import { messageOf } from '../../core/errors.ts';
import runTask from '../workers/worker.ts';
import type { FromHolder, ToHolder } from './process.ts';

/** Set in Electron's utility process, and not in Node's child. */
const { parentPort } = process as Partial<Pick<NodeJS.Process, 'parentPort'>>;
const flags = new Map<number, Uint8Array>();

function send(message: FromHolder): void {
  if (parentPort) parentPort.postMessage(message);
  else if (process.connected) process.send?.(message);
}

async function receive(message: ToHolder): Promise<void> {
  const { id } = message;
  if ('cancel' in message) return void flags.get(id)?.fill(1);
  const cancelled = new Uint8Array(1);
  flags.set(id, cancelled);
  const port = { postMessage: (fraction: number): void => send({ id, fraction }), close: (): void => undefined };
  try {
    send({ id, reply: await runTask({ ...message, port, cancelled }) });
  } catch (error) {
    send({ id, fault: messageOf(error) });
  } finally {
    flags.delete(id);
  }
}

if (parentPort) parentPort.on('message', ({ data }) => receive(data));
else process.on('message', receive).on('disconnect', () => process.exit());
