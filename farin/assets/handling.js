// Two things that Streamlit leaves undone for a phone and for a keyboard.
if (!window.isHandled) {
  window.isHandled = true;
  // On a phone the sidebar covers the page, so choosing a page closes it.
  document.addEventListener("click", ({ target }) => {
    if (matchMedia("(max-width: 767px)").matches && target.closest?.("[data-testid=stSidebarNavLink]")) {
      document.querySelector("[data-testid=stSidebarCollapseButton] button")?.click();
    }
  });
  // A panel's controls come last in the page, so Tab goes there straight from its open button.
  document.addEventListener("keydown", (event) => {
    const isOpen = event.target.matches?.("[data-testid=stPopoverButton][aria-expanded=true]");
    if (event.key !== "Tab" || event.shiftKey || !isOpen) return;
    const panel = [...document.querySelectorAll("[data-testid=stPopoverBody]")].at(-1);
    if (!panel) return;
    panel.tabIndex = -1;
    panel.focus();
  });
}
