// A live form is redrawn by the server as it is filled in. What the user has typed or opened meanwhile stays.
Idiomorph.defaults.callbacks.beforeAttributeUpdated = (name, node) =>
  !(name === "open" || (["value", "checked", "selected"].includes(name) && node.type !== "hidden"));

document.addEventListener("htmx:afterSwap", () => {
  const link = document.querySelector("[data-address]");
  if (!link) return;
  history.replaceState(null, "", link.dataset.address);
  document.getElementById("language-next").value = link.dataset.address;
});
