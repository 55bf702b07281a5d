// Files to the kernel.

/** A hidden file input that sends {load: name} and the bytes. A file past the limit stays here. */
function fileChooser(model, kernel, accept, onsend = () => {}) {
  async function onchange() {
    const [file] = chooser.files;
    if (!file) return;
    onsend(file.name);
    const large = file.size > model.get("most_bytes");
    kernel.send({ load: file.name, large }, large ? [] : [await file.arrayBuffer()]);
    chooser.value = "";
  }
  const chooser = make("input", { type: "file", accept, hidden: "", onchange });
  return chooser;
}
