// Takes a data file, and shows what the kernel read in it; see panels/own_data.

function select(kernel, { name, prompt, options, answer }) {
  const menu = make(
    "select",
    { "data-question": name, onchange: () => kernel.send({ question: name, answer: options[menu.value] }) },
    ...(answer === null ? [make("option", { value: "", disabled: "" }, "Choose…")] : []),
    ...options.map((option, value) => make("option", { value }, option)),
  );
  menu.value = answer === null ? "" : options.indexOf(answer);
  return make("label", {}, make("span", {}, prompt), menu);
}

function table([head, ...rows]) {
  return make(
    "table",
    {},
    make("tr", {}, ...head.map((text) => make("th", { scope: "col" }, text))),
    ...rows.map((row) => make("tr", {}, ...row.map((text) => make("td", {}, text)))),
  );
}

function render({ model, el, kernel }) {
  const button = (word, onclick) => make("button", { type: "button", onclick }, word);
  const status = make("p", { role: "status" });
  const problem = make("p", { role: "alert" });
  const questions = make("div", { class: "dl-questions" });
  const verdict = make("div", { class: "dl-finding" });
  const notes = make("ul");
  const details = make("div", { class: "dl-caption" });
  const onward = make("div", { class: "dl-onward" });
  const reading = (name) => (status.textContent = `Reading ${name}…`);
  const chooser = fileChooser(model, kernel, ".csv,.tsv,.txt,.tab,.dat,.xlsx,.xlsm", reading);
  el.append(
    make(
      "div",
      { class: "dl-toolbar dl-loader", role: "group", "aria-label": "Your data" },
      button("Choose a file", () => chooser.click()),
      button("Use the example", () => kernel.send({ example: true })),
      button("Save the example", () => kernel.send({ download: "example" })),
      chooser, progressBar(model), problem, questions, status, verdict, notes, details, onward,
    ),
  );

  model.on("msg:custom", ({ name, text }) => download(name, new Blob([text])));
  follow(model, ["view"], () => {
    const view = model.get("view");
    const focused = questions.contains(document.activeElement) && document.activeElement.dataset.question;
    status.textContent = view.status;
    problem.textContent = view.problem;
    questions.replaceChildren(...view.questions.map((question) => select(kernel, question)));
    [...questions.querySelectorAll("select")].find((menu) => menu.dataset.question === focused)?.focus();
    verdict.replaceChildren(...(view.verdict ? rich(view.verdict) : []));
    notes.replaceChildren(...view.notes.map((note) => make("li", {}, note)));
    details.replaceChildren(
      ...view.tables.map(([title, rows]) => make("details", {}, make("summary", {}, title), table(rows))),
    );
    // JupyterLab drops a link's query, so there the model travels as a file.
    const { lessonSuffix } = document.body.dataset;
    const link = make("a", { href: `sandbox${lessonSuffix}?${view.query}`, target: "_blank" }, "Open the fitted model in the sandbox");
    const save = button("Save it as a sandbox file", () => kernel.send({ download: "scenario" }));
    onward.replaceChildren(...(!view.query ? [] : lessonSuffix ? [link, save] : [save]));
  });
}
