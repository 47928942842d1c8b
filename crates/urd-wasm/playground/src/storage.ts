// Keeps the writer's files in the browser.

import { notice } from "./notices";

/** Each text by its path. */
export type Files = Map<string, string>;

const KEY = "urd-playground";
const DELAY = 400;

export function stored(): Files | undefined {
  let text: string | null = null;
  try {
    text = localStorage.getItem(KEY);
    if (text === null) return undefined;
    const { files } = JSON.parse(text) as { files: [string, string][] };
    if (files.length === 0 || files.flat().some((it) => typeof it !== "string")) throw new Error("no files");
    return new Map(files);
  } catch {
    if (text === null) return undefined;
    notice("files", "What this browser had kept is damaged. It is in the file recovered.txt.");
    return new Map([["main.urd.md", ""], ["recovered.txt", text]]);
  }
}

export class Keeper {
  private isKept = true;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly files: () => Files) {
    document.addEventListener("visibilitychange", () => this.keep());
    addEventListener("beforeunload", (event) => {
      this.keep();
      if (!this.isKept) event.preventDefault();
    });
    addEventListener("storage", ({ key }) => {
      if (key === KEY) notice("storage", "Another tab has changed this world. Reload to see that; typing here will replace it.");
    });
  }

  changed(): void {
    this.isKept = false;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.keep(), DELAY);
  }

  private keep(): void {
    if (this.isKept) return;
    try {
      localStorage.setItem(KEY, JSON.stringify({ version: 1, files: [...this.files()] }));
      this.isKept = true;
      notice("storage");
    } catch {
      notice("storage", "This browser cannot keep your latest changes: its storage is full or turned off. Use Save files before you leave.");
    }
  }
}
