// Follows a file through a rename of itself, or of a folder above it.

import { type FileRenameEvent, Uri } from "vscode";

export function isAtOrBelow(file: Uri, above: Uri): boolean {
  return `${file.toString()}/`.startsWith(`${above.toString()}/`);
}

export function afterRename(file: Uri, { files }: FileRenameEvent): Uri {
  const move = files.find(({ oldUri }) => isAtOrBelow(file, oldUri));
  return move
    ? Uri.parse(move.newUri.toString() + file.toString().slice(move.oldUri.toString().length))
    : file;
}
