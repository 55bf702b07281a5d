// The page around a lesson: theme, contents, and the goodbye that ends the kernel.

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

// Voilà says goodbye on beforeunload, but only once it has loaded, and phones never send that.
addEventListener("pagehide", () => {
  const config = document.getElementById("jupyter-config-data");
  if (!config) return;
  const { baseUrl, kernelId } = JSON.parse(config.textContent);
  const form = new FormData();
  form.append("_xsrf", document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "");
  navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, form);
});
// A page that comes back from the browser's history has lost its kernel.
addEventListener("pageshow", (event) => event.persisted && location.reload());
