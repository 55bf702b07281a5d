// @ts-check
// Each widget carries this file, so it is short. The views come from one Library; see frontend.py.

export default {
  /** @param {{model: any, el: HTMLElement}} context */
  async render({ model, el }) {
    const library = await model.widget_manager.get_model(model.get("_library").replace("IPY_MODEL_", ""));
    library.loaded ??= import(URL.createObjectURL(new Blob([library.get("script")], { type: "text/javascript" })));
    const { VIEWS } = await library.loaded;
    return VIEWS[model.get("_view")].render({ model, el });
  },
};
