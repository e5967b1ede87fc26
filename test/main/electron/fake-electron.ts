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
      ipc: new EventEmitter(),
      send: vi.fn(),
      reload: vi.fn(),
      setWindowOpenHandler: vi.fn(),
      session: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() },
    });
    loadURL = vi.fn();
    show = vi.fn();
    focus = vi.fn();
    restore = vi.fn();
    isClosed = false;
    /** Whether the page's `beforeunload` refuses. */
    hasUnsavedEdits = false;
    isDestroyed = () => this.isClosed;
    close() {
      this.emit('close');
      let isOverruled = false;
      if (this.hasUnsavedEdits)
        this.webContents.emit('will-prevent-unload', { preventDefault: () => (isOverruled = true) });
      this.isClosed = !this.hasUnsavedEdits || isOverruled;
    }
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
    Menu: {
      setApplicationMenu: vi.fn(),
      buildFromTemplate: (template: unknown) => template,
      sendActionToFirstResponder: vi.fn(),
    },
    nativeTheme: { shouldUseDarkColors: false },
    clipboard: { writeText: vi.fn(), readText: vi.fn(async () => 'copied') },
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBox: vi.fn() },
  };
}
