// The entry of the home page, the studio and the ablation. It imports nothing up front, so that it
// can still say so if the rest fails to arrive.

import("./app/app.js").catch(() => {
  document.getElementById("unloaded")?.removeAttribute("hidden");
  document.getElementById("reload")?.addEventListener("click", () => location.reload());
});
