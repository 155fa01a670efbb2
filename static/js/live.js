// A live form is redrawn by the server as it is filled in. What the user has typed or opened meanwhile stays.
Idiomorph.defaults.callbacks.beforeAttributeUpdated = (name, node) => {
  const typed = name === "value" && node.matches("textarea, input:not([type=hidden], [type=checkbox], [type=radio])");
  return !(typed || ["open", "checked", "selected"].includes(name));
};

// Half an identifier is not worth a look-up in the register.
document.addEventListener("input", (event) => {
  if (event.target.matches("[data-when-complete]")) event.stopPropagation();
}, true);

document.addEventListener("htmx:afterSwap", () => {
  const link = document.querySelector("[data-address]");
  if (!link) return;
  history.replaceState(null, "", link.dataset.address);
  document.getElementById("language-next").value = link.dataset.address;
});

// Only a real click on a button acts. A redraw neither presses one nor gets in its way.
let leaving = false;
window.addEventListener("pageshow", () => { leaving = false; });
document.addEventListener("submit", () => { leaving = true; });
document.addEventListener("htmx:configRequest", (event) => {
  for (const button of event.target.querySelectorAll("button[name]")) delete event.detail.parameters[button.name];
});
for (const step of ["htmx:beforeRequest", "htmx:beforeSwap"]) {
  document.addEventListener(step, (event) => leaving && event.preventDefault());
}
