// The page around a lesson: its theme and its contents.

// Voilà calls these.
window.voila_heartbeat = window.voila_finish = () => {};

/** Return one of the browser's stores. If it is blocked, a choice holds for one page. */
const store = (kind) => ({
  get(name) {
    try {
      return window[kind].getItem(`dosinglab-${name}`);
    } catch {
      return null;
    }
  },
  set(name, value) {
    try {
      window[kind].setItem(`dosinglab-${name}`, value);
    } catch {}
  },
});
const kept = store("localStorage");

{
  const system = matchMedia("(prefers-color-scheme: dark)");
  const button = document.getElementById("theme");
  const remembered = () => kept.get("theme");
  const apply = (dark) => {
    document.body.dataset.jpThemeLight = !dark;
    document.documentElement.style.colorScheme = dark ? "dark" : "light";
    document.getElementById("dark-variables").media = dark ? "all" : "not all";
    button.setAttribute("aria-pressed", dark);
  };
  system.onchange = () => apply(remembered() ? remembered() === "dark" : system.matches);
  system.onchange();
  button.onclick = () => {
    const dark = button.getAttribute("aria-pressed") !== "true";
    apply(dark);
    kept.set("theme", dark ? "dark" : "light");
  };
}

function listedLink(heading) {
  const item = document.createElement("li");
  const link = item.appendChild(document.createElement("a"));
  link.href = `#${encodeURIComponent(heading.id)}`;
  link.textContent = heading.textContent.replace("¶", "");
  return item;
}

{
  const menu = document.querySelector(".contents");
  addEventListener("click", (event) => {
    if (!menu.contains(event.target) || event.target.closest("a")) menu.open = false;
  });
  menu.onkeydown = (event) => {
    if (event.key !== "Escape") return;
    menu.open = false;
    menu.querySelector("summary").focus();
  };
  addEventListener("DOMContentLoaded", () => {
    const sections = document.createElement("ul");
    for (const heading of document.querySelectorAll(".prose h2")) {
      sections.append(listedLink(heading));
    }
    menu.querySelector("[aria-current]")?.after(sections);
  });
}
