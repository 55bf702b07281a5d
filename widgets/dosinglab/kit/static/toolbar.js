// Share, save, load and export. The kernel reads and writes the files; see panels/sandbox.

function render({ model, el, kernel }) {
  const served = Boolean(document.body.dataset.lessonSuffix);
  const status = make("p", { role: "status" });
  const problem = make("p", { role: "alert" });
  const leftOut = make("p", { role: "status" });
  const link = () => new URL(`?${model.get("query")}`, location.href).href;

  async function copyLink() {
    try {
      await navigator.clipboard.writeText(link());
      status.textContent = "The link is copied.";
    } catch {
      // A page served to a class over plain HTTP may not use the clipboard.
      status.textContent = `Copy this link: ${link()}`;
    }
  }
  const chooser = fileChooser(model, kernel, "");
  const choose = (accept) => () => Object.assign(chooser, { accept }).click();
  const buttons = Object.entries({
    ...(served && { "Copy link": copyLink }),
    "Save file": () => kernel.send({ download: "scenario" }),
    "Load file": choose(".json,application/json"),
    "Load schedule": choose(".csv,.tsv,.txt,.xlsx"),
    "Curves as CSV": () => kernel.send({ download: "curves" }),
  }).map(([word, onclick]) => make("button", { type: "button", onclick }, word));
  const bar = make("div", { class: "dl-toolbar", role: "group", "aria-label": "Share and export" }, ...buttons, chooser, status, leftOut, problem);
  bar.toggleAttribute("data-linked", new URLSearchParams(location.search).has("version"));
  el.append(bar);

  model.on("msg:custom", ({ name, text }) => download(name, new Blob([text])));
  follow(model, ["status"], () => (status.textContent = model.get("status")));
  follow(model, ["left_out"], () => (leftOut.textContent = served ? model.get("left_out") : ""));
  follow(model, ["problem"], () => (problem.textContent = model.get("problem")));
  // The address keeps up, so that a reload loses nothing. A mangled link stays until a change.
  model.on("change:query", () => {
    if (!served) return;
    history.replaceState(null, "", link());
    el.dispatchEvent(new Event("dl-address", { bubbles: true }));
  });
}
