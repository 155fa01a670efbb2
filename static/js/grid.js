// Makes the grid's boxes behave like a spreadsheet's cells: keys move, and a pasted block fills many.
(() => {
  const form = document.getElementById("grid");
  const status = document.getElementById("grid-status");
  const cellLink = document.getElementById("grid-cell");
  const rows = [...form.querySelectorAll("tbody tr")].map((row) => [...row.querySelectorAll("input")]);
  const places = new Map(rows.flatMap((boxes, row) => boxes.map((box, column) => [box, { row, column }])));
  const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], Enter: [1, 0] };
  let beforePaste = [];
  let saving = false;

  function write(box, text) {
    box.value = text;
    box.classList.toggle("changed", text !== box.dataset.saved);
  }

  // Left and right move the caret while a figure is being edited, and leave the cell from its ends.
  function leaves(box, columns) {
    const whole = box.selectionStart === 0 && box.selectionEnd === box.value.length;
    return !columns || whole || (columns < 0 ? box.selectionEnd === 0 : box.selectionStart === box.value.length);
  }

  function onKey(event, box, { row, column }) {
    const command = event.ctrlKey || event.metaKey;
    const letter = event.key.toLowerCase();
    if (command && letter === "z" && beforePaste.length) {
      beforePaste.splice(0).forEach(([each, text]) => write(each, text));
    } else if (command && (letter === "s" || event.key === "Enter") && !box.readOnly) {
      form.requestSubmit();
    } else if (event.key === "Escape") {
      write(box, box.dataset.saved);
      box.select();
    } else if (event.key === "F2") {
      box.setSelectionRange(box.value.length, box.value.length);
    } else if (event.key === "Enter" || (event.key in MOVES && !event.shiftKey && !event.altKey && !command)) {
      const [down, right] = event.shiftKey ? [-1, 0] : MOVES[event.key];
      if (!leaves(box, right)) return;
      const nextColumn = event.key === "Enter" && down > 0 ? rows[0][column + 1] : null;
      (rows[row + down]?.[column + right] ?? nextColumn)?.focus();
    } else {
      return;
    }
    event.preventDefault();
  }

  function onPaste(event, box, { row, column }) {
    const text = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n").replace(/\n$/, "");
    if (box.readOnly || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const block = text.split("\n").flatMap((line, down) =>
      line.split("\t").map((figure, right) => [rows[row + down]?.[column + right], figure.trim()]));
    const fits = block.every(([target]) => target);
    status.className = fits ? "" : "errorlist";
    status.textContent = fits ? `${form.dataset.pasted} ${block.length}.` : form.dataset.tooLarge;
    if (!fits) return;
    beforePaste = block.map(([target]) => [target, target.value]);
    block.forEach(([target, figure]) => write(target, figure));
  }

  function onFocus(_event, box) {
    box.select();
    status.className = "";
    status.textContent = `${box.getAttribute("aria-label")}. ${box.title}`;
    if (cellLink) cellLink.href = `${form.dataset.cellUrl}&key=${encodeURIComponent(box.name.slice("cell:".length))}`;
  }

  function onInput(_event, box) {
    beforePaste = [];
    box.classList.toggle("changed", box.value !== box.dataset.saved);
  }

  for (const [type, handle] of Object.entries({ keydown: onKey, paste: onPaste, focusin: onFocus, input: onInput })) {
    form.addEventListener(type, (event) => {
      if (places.has(event.target)) handle(event, event.target, places.get(event.target));
    });
  }
  for (const box of places.keys()) onInput(null, box);
  if (places.has(document.activeElement)) onFocus(null, document.activeElement);
  form.addEventListener("submit", () => { saving = true; });
  window.addEventListener("beforeunload", (event) => {
    if (!saving && form.querySelector(".changed")) event.preventDefault();
  });
})();
