/** Posts a form with upload progress, which `fetch` and therefore htmx cannot report. */

/**
 * @typedef {object} Reply
 * @property {number} status
 * @property {string} text
 * @property {string} url The address that answered, after any redirect.
 */

/**
 * Resolves with any answer, a refusal included. Rejects if there is none.
 *
 * @param {string | URL} url
 * @param {FormData} body
 * @param {{ onProgress?: (fraction: number) => void, signal?: AbortSignal }} [options]
 * @returns {Promise<Reply>}
 */
export function upload(url, body, { onProgress, signal } = {}) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const request = new XMLHttpRequest();
    request.upload.onprogress = (event) => {
      if (event.lengthComputable) onProgress?.(event.loaded / event.total);
    };
    request.onload = () =>
      resolve({ status: request.status, text: request.responseText, url: request.responseURL });
    request.onerror = () =>
      reject(new Error("The upload did not reach the server. Check the connection and try again."));
    request.onabort = () => reject(signal?.reason);
    signal?.addEventListener("abort", () => request.abort());
    request.open("POST", url);
    request.send(body);
  });
}
