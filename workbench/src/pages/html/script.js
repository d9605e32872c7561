// @ts-check
"use strict";

/** @param {Element} stepper */
function step(stepper) {
  const steps = [...stepper.querySelectorAll(".step")];
  const buttons = [...stepper.querySelectorAll("button")];
  let current = 0;

  /** @param {string | undefined} move @returns {number} */
  const target = (move) => {
    const wanted = { first: 0, back: current - 1, next: current + 1, last: steps.length - 1 }[move ?? ""] ?? current;
    return Math.max(0, Math.min(steps.length - 1, wanted));
  };

  /** @param {string} [move] */
  const show = (move) => {
    current = target(move);
    steps.forEach((item, index) => item.toggleAttribute("data-hidden", index !== current));
    buttons.forEach((button) => button.setAttribute("aria-disabled", String(target(button.dataset.move) === current)));
  };

  buttons.forEach((button) => button.addEventListener("click", () => show(button.dataset.move)));
  document.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: "back", ArrowRight: "next" }[event.key];
    if (move && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      show(move);
    }
  });
  show();
}

/** @param {Element} derivation */
function fold(derivation) {
  const rules = [...derivation.querySelectorAll("button.rule")];

  /** @param {Element} rule @param {boolean} [folded] */
  const set = (rule, folded) => {
    const now = rule.closest(".inference")?.toggleAttribute("data-folded", folded);
    rule.setAttribute("aria-expanded", String(!now));
  };

  for (const rule of rules) {
    set(rule, rule.closest(".inference")?.hasAttribute("data-folded"));
    rule.addEventListener("click", () => set(rule));
  }
  for (const button of derivation.querySelectorAll("[data-fold]")) {
    button.addEventListener("click", () => rules.forEach((rule) => set(rule, button.getAttribute("data-fold") === "true")));
  }
}

// Without this script, every step and every premise is shown.
document.documentElement.classList.add("live");
document.querySelectorAll(".stepper").forEach(step);
document.querySelectorAll(".derivation").forEach(fold);
