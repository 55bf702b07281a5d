// @ts-check
// "Copy as Python": puts a panel's script on the clipboard, and shows it. kit/script.py writes it.

/**
 * @param {string} script
 * @param {HTMLElement} opener It gets the focus back.
 */
async function offerScript(script, opener) {
  let status = "This script is copied. Paste it into a notebook.";
  try {
    await navigator.clipboard.writeText(script);
  } catch {
    // A page served to a class over plain HTTP may not use the clipboard.
    status = "This browser does not let the page copy. Select the script, and copy it yourself.";
  }
  const close = make("button", { type: "button", autofocus: "", onclick: () => box.hidePopover() }, "Close");
  const attributes = { class: "dl-toolbar dl-script", popover: "", role: "dialog", "aria-label": status };
  const box = make("div", attributes, make("p", {}, status), close, make("pre", { tabindex: "0" }, script));
  box.addEventListener("toggle", () => box.matches(":popover-open") || box.remove());
  // Nothing outside a full-screen panel can be used.
  (document.fullscreenElement ?? document.body).append(box);
  opener.focus({ preventScroll: true });
  box.showPopover();
}
