// Opens what a prediction holds back: on a guess or a skip, by a link, or all at once by the switch.

{
  const showAll = document.querySelector(".show-all input");
  const applySwitch = () => document.body.toggleAttribute("data-show-all", showAll.checked);
  showAll.checked = kept.get("show-all-1") === "true";
  applySwitch();
  showAll.onchange = () => {
    applySwitch();
    kept.set("show-all-1", showAll.checked);
  };

  // The tab keeps each lesson's stage, so that coming back to it closes nothing again.
  const [inTab, key] = [store("sessionStorage"), `stage-1:${location.pathname}`];
  let reached = Number(inTab.get(key)) || 0;

  function openUpTo(stage) {
    reached = Math.max(reached, stage);
    inTab.set(key, reached);
    for (const block of document.querySelectorAll("[data-held]")) {
      if (block.dataset.stage <= reached) block.removeAttribute("data-held");
    }
    const ahead = document.getElementById("ahead");
    if (!ahead) return;
    ahead.hidden = !document.querySelector("[data-held]");
    ahead.querySelector("ul").replaceChildren(...[...document.querySelectorAll("[data-held] h2")].map(listedLink));
  }

  /** Open the page as far as an element. In a unit, that includes the panel. */
  function openFor(element) {
    const unit = element?.closest(".unit");
    openUpTo(unit ? Number(unit.dataset.stage) + 1 : Number(element?.closest("[data-stage]")?.dataset.stage ?? 0));
  }

  function targetOf(hash) {
    const name = hash.slice(1).split("?")[0];
    try {
      return document.getElementById(name) ?? document.getElementById(decodeURIComponent(name));
    } catch {
      return null; // The address is garbled.
    }
  }

  function followHash() {
    const target = targetOf(location.hash);
    // The browser finds no place that was held back, nor a panel with settings after its name.
    const lost = target?.closest("[data-held]") || location.hash.includes("?");
    openFor(target);
    if (target && lost) (target.closest(".unit") ?? target).scrollIntoView();
  }

  addEventListener("dl-open", ({ target }) => openFor(target));
  addEventListener("hashchange", followHash);
  addEventListener("DOMContentLoaded", () => {
    showAll.parentElement.hidden = !document.querySelector(".unit");
    followHash();
  });
}
