// An open popover stands at the end of the page, some thirty presses of Tab from its button. And
// a control in it that is replaced loses the focus. In both cases Tab now goes on inside it.
if (!window.tabsIntoPopovers) {
  window.tabsIntoPopovers = true;
  const fields = () => [
    ...document.querySelectorAll("[data-testid=stPopoverBody] :is(input, textarea)"),
  ];
  let last = -1;
  addEventListener("focusin", ({ target }) => (last = fields().indexOf(target)));
  addEventListener("keydown", (event) => {
    const focused = document.activeElement;
    const outside = focused.matches("body, [data-testid=stPopoverButton][aria-expanded=true]");
    const next = event.key === "Tab" && !event.shiftKey && outside && fields()[last + 1];
    if (next) {
      event.preventDefault();
      next.focus();
    }
  });
}
