// Work that takes a while: its progress, a way to cancel it, and a way on if it fails.

import { DownloadProblem, explain, isCancellation, Problem } from "../runtime/problem.js";
import { button, byId, html } from "../ui/dom.js";

/** @typedef {{signal: AbortSignal, onProgress: import("../runtime/channel.js").OnProgress}} Watch */

/** @type {Set<Activity>} */
const all = new Set();

export function stopActivities() {
  for (const activity of all) activity.stop();
}

/** Shows in the page's tray. It does one thing at a time: a new task ends the last. */
export class Activity {
  #box = html("div", { hidden: true });
  #controller = new AbortController();

  constructor() {
    byId("tray").append(this.#box);
    all.add(this);
  }

  /**
   * @param {string} stage  What is happening, until the task says otherwise.
   * @param {(watch: Watch) => Promise<unknown>} task
   * @param {{ways?: () => Node[], onCancel?: () => unknown}} [options]  `ways` are links and buttons
   *   to offer after a failure. `onCancel` is called only if the visitor cancels.
   */
  async run(stage, task, options = {}) {
    this.stop();
    const { signal } = this.#controller;
    const text = html("span", { role: "status" }, stage);
    const bar = html("progress", { "aria-label": "Progress" });
    const cancel = button("Cancel", () => {
      this.stop();
      options.onCancel?.();
    });
    this.#show("activity", text, cancel, bar);
    /** @type {Watch["onProgress"]} */
    const onProgress = (fraction, now) => {
      bar.value = fraction;
      if (text.textContent !== now) text.textContent = now;
    };
    try {
      await task({ signal, onProgress });
      if (!signal.aborted) this.#box.hidden = true;
    } catch (error) {
      if (signal.aborted || isCancellation(error)) return;
      if (!(error instanceof Problem)) console.error(error);
      const mayPass = error instanceof DownloadProblem || !(error instanceof Problem);
      const again = button("Try again", () => this.run(stage, task, options), { class: "primary" });
      this.say(explain(error), "error", [...(mayPass ? [again] : []), ...(options.ways?.() ?? [])]);
    }
  }

  /**
   * @param {string} message
   * @param {"error" | "plain"} [tone]
   * @param {Node[]} [ways]
   */
  say(message, tone = "plain", ways = []) {
    const close = button("Close", () => this.stop());
    const text = html("p", { role: tone === "error" ? "alert" : "status" }, message);
    this.#show(`notice ${tone}`, text, html("div", { class: "row" }, ...ways, close));
  }

  stop() {
    this.#controller.abort();
    this.#controller = new AbortController();
    this.#box.hidden = true;
    this.#box.replaceChildren();
  }

  /**
   * @param {string} className
   * @param {...Node} children
   */
  #show(className, ...children) {
    Object.assign(this.#box, { className, hidden: false }).replaceChildren(...children);
  }
}
