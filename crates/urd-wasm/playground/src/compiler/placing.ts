// A browser does not say which folders picked files came from. Their imports do.

import { Playground, Workspace } from "urd-wasm/web";
import { MAIN, SETTINGS, isSource, lineFileOf, nameOf, staysInside } from "../paths";

export interface Placement {
  /** The files are a world of their own, and not chapters of the open one. */
  isWorld: boolean;
  /** The path for each file, by its name. */
  paths: Map<string, string>;
}

/** `loose` has each text by its name. `open` is the open world, and `openPaths` are its files. */
export function placeLooseFiles(
  loose: Map<string, string>,
  open: Workspace,
  openPaths: string[],
): Placement {
  const scratch = new Workspace("");
  try {
    for (const [name, text] of loose) scratch.setFile(name, text);
    const names = [...loose.keys()];
    const sources = names.filter(isSource);
    const isWorld = sources.some(
      (name) => name === MAIN || loose.has(SETTINGS) || Playground.hasWorldFields(scratch, name),
    );
    const known = isWorld
      ? []
      : [
          ...openPaths,
          ...openPaths.filter(isSource).flatMap((path) => Playground.imports(open, path)),
        ];
    const imported = new Set(
      sources.flatMap((name) => Playground.imports(scratch, name).map(nameOf)),
    );
    const paths = new Map<string, string>();
    const place = (path: string): void => {
      const text = loose.get(nameOf(path));
      if (text === undefined || paths.has(nameOf(path)) || !staysInside(path)) return;
      paths.set(nameOf(path), path);
      if (!isSource(path)) return;
      scratch.setFile(path, text);
      for (const next of [lineFileOf(path), ...Playground.imports(scratch, path)]) place(next);
    };
    const tops = sources.filter((name) => !imported.has(name));
    const entry = Playground.namedEntry(scratch) ?? [];
    for (const path of [
      entry,
      known,
      tops,
      names.map((name) => (name.endsWith(".po") ? `locale/${name}` : name)),
    ].flat()) {
      place(path);
    }
    return { isWorld, paths };
  } finally {
    scratch.free();
  }
}
