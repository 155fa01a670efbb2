// Small comforts of the workbench's forms. Every form works without them.
(() => {
  const tickAllLabel = document.currentScript.dataset.tickAllLabel;

  // Each kind of row shows only its own fields.
  for (const scope of document.querySelectorAll("[data-kinds-within]")) {
    const own = (selector) =>
      [...scope.querySelectorAll(selector)].filter((node) => node.closest("[data-kinds-within]") === scope);
    const [kind] = own("select[name=kind], select[data-kind]");
    const show = () => {
      for (const field of own("[data-kinds]")) field.hidden = !field.dataset.kinds.split(" ").includes(kind.value);
    };
    if (kind) {
      kind.addEventListener("change", show);
      show();
    }
  }

  const boxes = [...document.querySelectorAll("input[data-tick-all]")];
  if (boxes.length > 1) {
    const button = Object.assign(document.createElement("button"), { type: "button", className: "link" });
    button.textContent = tickAllLabel;
    button.addEventListener("click", () => {
      const checked = boxes.some((box) => !box.checked);
      for (const box of boxes) box.checked = checked;
    });
    boxes[0].closest("ul, div[id]").before(button);
  }
})();
