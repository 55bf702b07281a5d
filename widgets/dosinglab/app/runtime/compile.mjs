// @ts-check
// Compiles a folder's Python files to bytecode, in the Pyodide that will run them; see packs.py.
//
//     node compile.mjs FOLDER OPTIMIZATION, with Pyodide's files beside this one

// @ts-expect-error The project has no types for Node.
const [, , root, optimization] = process.argv;
const { loadPyodide } = await import(new URL("pyodide.mjs", import.meta.url).href);
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/source", root);
pyodide.runPython(`
import compileall, py_compile

# The files are never edited, so their bytecode need not be checked against them.
unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
assert compileall.compile_dir(
    "/source", stripdir="/source", legacy=True, quiet=1, optimize=${Number(optimization)}, invalidation_mode=unchecked
)
`);
