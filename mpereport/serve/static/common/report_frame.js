// Shows a report in a frame, whose sandbox lets no script run.

import { byId } from "./dom.js";
import { watchDrops } from "./screens.js";

const REPORT_WIDTH_PX = 860;

export class ReportFrame {
  #frame;
  #loaded;

  constructor(frame) {
    this.#frame = frame;
    this.#loaded = new Promise((resolve) => frame.addEventListener("load", resolve, { once: true }));
    this.#loaded = this.#loaded.then(() => this.#prepare());
    frame.srcdoc = `<!DOCTYPE html><html lang="en"><link rel="stylesheet" href="${byId("fonts").href}">`;
  }

  // Replaces the content and not the document, so that the reader keeps their place and the fonts stay loaded.
  async show(report) {
    await this.#loaded;
    const page = this.#frame.contentDocument;
    const [shown, wanted] = [page, report].map((each) => [...each.head.querySelectorAll("style")]);
    if (shown.length !== wanted.length || shown.some((style, index) => !style.isEqualNode(wanted[index]))) {
      shown.forEach((style) => style.remove());
      page.head.append(...wanted);
    }
    page.body.replaceWith(report.body);
  }

  #prepare() {
    const page = this.#frame.contentDocument;
    watchDrops(page);
    page.addEventListener("click", (event) => event.target.closest("a, area") && event.preventDefault());
    page.addEventListener("keydown", (event) => {
      if (!dispatchEvent(new KeyboardEvent("keydown", event))) {
        event.preventDefault(); // it was one of the page's own shortcuts
      }
    });
    new ResizeObserver(() => {
      page.documentElement.style.zoom = Math.min(1, this.#frame.clientWidth / REPORT_WIDTH_PX) || 1;
    }).observe(this.#frame);
  }
}

// A document that is parsed in this way runs nothing and loads nothing.
export function parseReport(html) {
  return new DOMParser().parseFromString(html, "text/html");
}
