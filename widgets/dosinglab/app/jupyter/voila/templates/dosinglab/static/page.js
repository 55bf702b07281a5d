// The page around a lesson: its theme and its contents.

// Voilà calls these.
window.voila_heartbeat = window.voila_finish = () => {};

{
  const system = matchMedia("(prefers-color-scheme: dark)");
  const button = document.getElementById("theme");
  const remembered = () => {
    try {
      return localStorage.getItem("dosinglab-theme");
    } catch {
      return null; // Storage is blocked.
    }
  };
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
    try {
      localStorage.setItem("dosinglab-theme", dark ? "dark" : "light");
    } catch {
      // The choice then holds for this page only.
    }
  };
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
      const link = document.createElement("a");
      link.href = `#${heading.id}`;
      link.textContent = heading.textContent.replace("¶", "");
      sections.appendChild(document.createElement("li")).append(link);
    }
    menu.querySelector("[aria-current]")?.after(sections);
  });
}
