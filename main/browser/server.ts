import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { serve } from '@hono/node-server';
import { InputError } from '../../core/errors.ts';
import { createHandler } from '../api/app.ts';
import { codeOf } from '../files/fault.ts';
import { Workspace } from '../workspace/workspace.ts';
import { guarded } from './guard.ts';

export interface Running {
  /** With the token in its fragment, which a browser sends to no one. */
  url: string;
  /** Resolves when a browser first asks for the page. */
  visited: Promise<void>;
  close(): Promise<void>;
}

/** Serves Juncture on the loopback address. Port 0 takes a free one. */
export async function startServer(options: {
  port: number;
  userFolder: string;
  startPath?: string;
  token?: string;
}): Promise<Running> {
  const workspace = new Workspace(options.userFolder);
  const token = options.token ?? randomBytes(24).toString('base64url');
  const fetch = guarded(createHandler(workspace, options.startPath), token);
  const server = serve({ fetch, hostname: '127.0.0.1', port: options.port, overrideGlobalObjects: false }) as Server;
  try {
    await once(server, 'listening');
  } catch (error) {
    await workspace.close();
    const cause = codeOf(error) === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${codeOf(error)})`;
    throw new InputError(
      `Port ${options.port} ${cause}. Give another with --port, or leave it out to take a free one.`,
    );
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/#token=${token}`,
    visited: new Promise((resolve) => server.on('request', ({ url }) => url === '/' && resolve())),
    async close(): Promise<void> {
      server.close();
      server.closeAllConnections();
      await workspace.close();
    },
  };
}
