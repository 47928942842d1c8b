// Chooses the program that serves, and makes sure that it is Urd's.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { findProgram } from "./find-program";

const SYSTEM = { env: process.env, home: homedir(), isWindows: process.platform === "win32" };
const VERSION_TIMEOUT = 10_000;

export interface Program {
  /** How the language server is started. */
  server: { command: string; args: string[] };
  /** The `urd` command. */
  urd?: string;
}

/** Finds the program to run. `setting` may name `urd` or `urd-lsp`, and an error says what is wrong with it. */
export async function chooseProgram(setting: string, extensionPath: string): Promise<Program> {
  const bundled = findProgram(join(extensionPath, "dist", "urd"), SYSTEM);
  const command = setting ? findProgram(setting, SYSTEM) : (bundled ?? findProgram("urd", SYSTEM));
  if (command === undefined) throw new Error(`there is no program '${setting || "urd"}'`);
  const name = await run(command, ["--version"], { timeout: VERSION_TIMEOUT }).then(
    (printed) => printed.split(" ")[0],
    () => undefined,
  );
  if (name === "urd") return { server: { command, args: ["lsp"] }, urd: command };
  if (name === "urd-lsp") {
    return {
      server: { command, args: [] },
      urd: findProgram(join(dirname(command), "urd"), SYSTEM) ?? bundled,
    };
  }
  throw new Error(
    name === undefined ? `'${command}' does not run on this computer` : `'${command}' is not Urd`,
  );
}

/** Returns what the program printed. If it fails, the error has its complaint. */
export async function run(
  command: string,
  args: string[],
  options: { cwd?: string; timeout?: number },
): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, options)).stdout;
  } catch (error) {
    throw new Error((error as { stderr?: string }).stderr?.trim() || `'${command}' failed.`, {
      cause: error,
    });
  }
}
