// Predict, then try: the explanation says whether the prediction was right only once it is opened.

/** @param {Element} question */
export function askQuestion(question) {
  const verdict = question.querySelector(".verdict");
  question.querySelector("fieldset")?.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement && verdict)) return;
    const right = "right" in target.dataset;
    verdict.textContent = right ? "You predicted it." : `You predicted: ${target.value}.`;
    verdict.classList.toggle("truth", right);
  });
}
