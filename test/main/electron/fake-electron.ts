import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

/** As much of Electron as the shell uses, with the rules of order that its documentation gives. */
export function fakeElectron() {
  const ready = Promise.withResolvers<void>();
  let isReady = false;
  const only = (when: boolean, what: string) => {
    if (isReady !== when) throw new Error(`${what} is allowed only ${when ? 'after' : 'before'} ready.`);
  };
  const windows: BrowserWindow[] = [];
  class BrowserWindow extends EventEmitter {
    options: any;
    webContents = Object.assign(new EventEmitter(), {
      send: vi.fn(),
      reload: vi.fn(),
      setWindowOpenHandler: vi.fn(),
      session: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() },
    });
    loadURL = vi.fn();
    show = vi.fn();
    focus = vi.fn();
    restore = vi.fn();
    isMinimized = () => true;
    constructor(options: object) {
      super();
      only(true, 'A window');
      this.options = options;
      windows.push(this);
    }
  }
  return {
    windows,
    async becomeReady() {
      isReady = true;
      ready.resolve();
      await new Promise(setImmediate);
    },
    BrowserWindow,
    app: Object.assign(new EventEmitter(), {
      isPackaged: true,
      requestSingleInstanceLock: vi.fn(() => true),
      whenReady: () => ready.promise,
      quit: vi.fn(),
      exit: vi.fn(),
    }),
    protocol: {
      registerSchemesAsPrivileged: vi.fn((_) => only(false, 'Registering a scheme')),
      handle: vi.fn((_, __) => only(true, 'Handling a scheme')),
    },
    ipcMain: Object.assign(new EventEmitter(), { handle: vi.fn() }),
    Menu: { setApplicationMenu: vi.fn(), buildFromTemplate: (template: unknown) => template },
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBoxSync: vi.fn() },
  };
}
