// The explorer offers `cast.urd` of `cast.urd.md` for renaming, so a typed name takes the `.urd` away.
// This puts it back. The server has mended the imports for the name that results.

import { existsSync } from "node:fs";
import { basename } from "node:path";
import { type Disposable, type Uri, WorkspaceEdit, window, workspace } from "vscode";
import { plain } from "./notify";

export function keepFileEndings(): Disposable {
  return workspace.onDidRenameFiles(({ files }) =>
    Promise.all(files.map(({ oldUri, newUri }) => restore(oldUri, newUri))),
  );
}

async function restore(from: Uri, to: Uri): Promise<void> {
  const ending = /\.urd(\.md|\.test)$/.exec(from.path)?.[1];
  if (ending === undefined || !to.path.endsWith(ending) || to.path.endsWith(`.urd${ending}`)) {
    return;
  }
  const meant = to.with({ path: `${to.path.slice(0, -ending.length)}.urd${ending}` });
  // To take away only the `.urd` is done on purpose. It is also what undoing the renaming below does.
  if (meant.path === from.path) return;
  const edit = new WorkspaceEdit();
  edit.renameFile(to, meant);
  if (existsSync(meant.fsPath) || !(await workspace.applyEdit(edit))) {
    void window.showWarningMessage(
      plain(
        `Urd does not read ${basename(to.path)}, and could not rename it to ${basename(meant.path)}. Give it a name that ends in .urd${ending}.`,
      ),
    );
  }
}
