import { existsSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { realPath } from './real-path.ts';

/** As `statfs` gives them on Linux. FUSE stands for SSHFS, rclone, GVFS and a virtual machine's shared folders. */
const SHARED_FILE_SYSTEMS = {
  nfs: 0x6969,
  smb: 0x517b,
  smb2: 0xfe534d42,
  cifs: 0xff534d42,
  fuse: 0x65735546,
  plan9: 0x01021997,
  afs: 0x5346414f,
  kernelAfs: 0x6b414653,
  ceph: 0x00c36400,
  lustre: 0x0bd00bd0,
  gpfs: 0x47504653,
  beegfs: 0x19830326,
  virtualBox: 0x786f4256,
  parallels: 0x7c7c6673,
};

/** Whether a file, which need not exist yet, lies where another machine may have it open. In doubt, it does. */
export function isOnShare(path: string): boolean {
  const place = existsSync(path) ? path : dirname(path);
  if (!existsSync(place)) return false;
  // The real path of a mapped drive is that of its share.
  if (process.platform === 'win32') return realPath(place).startsWith('\\\\');
  const type = Number(BigInt.asUintN(32, statfsSync(place, { bigint: true }).type));
  // Other systems number their file systems as they load them, so only the system disk's own kind is known.
  if (process.platform !== 'linux') return type !== statfsSync('/').type;
  return Object.values(SHARED_FILE_SYSTEMS).includes(type);
}
