for (const group of document.querySelectorAll(".folds:has(button)")) {
  const button = group.querySelector("button");
  button.hidden = false;
  button.addEventListener("click", () => {
    const open = button.textContent === "Open all";
    for (const fold of group.querySelectorAll("details")) fold.open = open;
    button.textContent = open ? "Close all" : "Open all";
  });
}
