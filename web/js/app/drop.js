// Files arrive by a drop anywhere on the page, or from any input marked `data-opens`.

/** @param {(files: File[], field?: string) => void} receive  `field` is the input's `data-opens`. */
export function acceptFiles(receive) {
  const dragging = (/** @type {boolean} */ on) => document.body.classList.toggle("dragging", on);
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    dragging(true);
  });
  addEventListener("dragleave", (event) => event.relatedTarget || dragging(false));
  addEventListener("drop", (event) => {
    dragging(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    receive([...event.dataTransfer.files]);
  });
  for (const input of document.querySelectorAll("input")) {
    if (input.dataset.opens === undefined) continue;
    const take = () => {
      const files = [...(input.files ?? [])];
      // Choosing the same file again must count as a change.
      input.value = "";
      if (files.length) receive(files, input.dataset.opens || undefined);
    };
    input.addEventListener("change", take);
    // A quick visitor may have chosen before this script arrived.
    take();
  }
}
