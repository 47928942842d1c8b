// Finds a program by its path or its name.

import { statSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";

export interface System {
  env: NodeJS.ProcessEnv;
  home: string;
  isWindows: boolean;
}

/** The file that `setting` names, which is a full path or the name of a program. */
export function findProgram(setting: string, system: System): string | undefined {
  const wanted = setting.trim().replace(/^~(?=[\\/])/, () => system.home);
  // An editor that is started from the desktop often lacks what a shell adds to the PATH.
  const cargoBin = join(system.env.CARGO_HOME ?? join(system.home, ".cargo"), "bin");
  const dirs = [...(system.env.PATH ?? "").split(delimiter).filter(isAbsolute), cargoBin];
  const paths = isAbsolute(wanted) ? [wanted] : dirs.map((dir) => join(dir, wanted));
  return paths.flatMap((path) => (system.isWindows ? [path, `${path}.exe`] : [path])).find(isFile);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
