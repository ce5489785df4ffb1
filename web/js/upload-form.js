/** Adds progress to the server's upload form, which also works without this script. */

import { upload } from "./upload.js";

const MEGABYTE = 1e6;

// On the document, because a refusal replaces the form.
document.addEventListener("submit", (event) => {
  if (event.target instanceof HTMLFormElement && event.target.id === "upload") {
    event.preventDefault();
    send(event.target);
  }
});

/** @param {HTMLFormElement} form */
async function send(form) {
  const body = new FormData(form);
  const megabytes = sizeOf(body) / MEGABYTE;
  if (megabytes > Number(form.dataset.maxMb)) {
    refuse(
      `These files are ${megabytes.toFixed(1)} MB, and this server takes ${form.dataset.maxMb} MB. ` +
        "Send fewer or shorter trials, or solve them in your browser.",
    );
    return;
  }
  const stopper = new AbortController();
  element("#stop").onclick = () => stopper.abort();
  showProgress(0);
  try {
    const reply = await upload(form.action, body, {
      onProgress: showProgress,
      signal: stopper.signal,
    });
    if (reply.status === 200) location.assign(reply.url);
    else showRefusal(reply);
  } catch (error) {
    if (!stopper.signal.aborted) refuse(error instanceof Error ? error.message : String(error));
  } finally {
    showProgress(null);
  }
}

/** @param {import("./upload.js").Reply} reply */
function showRefusal({ status, text }) {
  const page = new DOMParser().parseFromString(text, "text/html");
  const content = page.querySelector("main");
  if (content?.querySelector("[name=held]") && status === 422) {
    // The server has kept the files and the choices, and may have a question.
    element("main").replaceChildren(...content.childNodes);
    element("#upload [role=alert]").focus();
  } else {
    const message = page.querySelector("#refusal")?.textContent?.trim();
    refuse(message || `The server answered with error ${status}. Try again in a minute.`);
  }
}

/** @param {string} message */
function refuse(message) {
  element("#refusal").textContent = message;
  const notice = element("#upload [role=alert]");
  notice.hidden = false;
  notice.focus();
}

/** @param {number | null} fraction Of the upload; null when there is none. */
function showProgress(fraction) {
  const idle = fraction === null;
  const bar = element("#upload progress");
  element("#send").toggleAttribute("disabled", !idle);
  element("#stop").hidden = idle;
  bar.hidden = idle;
  bar.setAttribute("value", String(fraction ?? 0));
  const stage = fraction === 1 ? "Checking the files…" : "Uploading…";
  element("#stage").textContent = idle ? "" : stage;
}

/** @param {FormData} body */
function sizeOf(body) {
  let bytes = 0;
  body.forEach((value) => {
    if (value instanceof File) bytes += value.size;
  });
  return bytes;
}

/** @param {string} selector */
function element(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}
