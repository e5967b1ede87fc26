// ONNX Runtime's binary reports its use to Microsoft, unless this variable is set before it starts.
import { isMainThread } from 'node:worker_threads';

/**
 * Switches those reports off if this thread can, and says whether they are off. Only the main thread changes the
 * environment that native code reads. A worker has a copy of it, made when the worker started.
 */
export function forbidTelemetry(): boolean {
  if (isMainThread) process.env.ORT_DISABLE_TELEMETRY = '1';
  return process.env.ORT_DISABLE_TELEMETRY === '1';
}
