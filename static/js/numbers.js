// Says beside a number's box how the server reads what is being typed. A live form is redrawn with that anyway.
(() => {
  const { url, ...style } = document.currentScript.dataset;
  const PAUSE_MS = 250;
  const waiting = new WeakMap();

  async function echo(box, place) {
    const text = box.value;
    let answer = { echo: "", is_question: false };
    // A few plain digits need no echo, nor does a formula with names, and so no call.
    if (!/^\d{0,4}$|[a-z]/i.test(text)) {
      const body = new URLSearchParams({ ...style, text });
      answer = await fetch(url, { method: "POST", body }).then((response) => response.json()).catch(() => answer);
    }
    if (box.value !== text) return;
    place.textContent = answer.echo;
    place.classList.toggle("question", answer.is_question);
  }

  document.addEventListener("input", ({ target: box }) => {
    if (box.closest("form[hx-swap]")) return;
    const place = box.closest("table.grid") ? document.getElementById("grid-status") : box.parentElement.querySelector(":scope > .understood");
    if (!place) return;
    clearTimeout(waiting.get(box));
    waiting.set(box, setTimeout(() => echo(box, place), PAUSE_MS));
  });
})();
