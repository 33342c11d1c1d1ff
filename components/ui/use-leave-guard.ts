import { useEffect } from "react";

const QUESTION = "You have unsaved changes. Leave and discard them?";

let unsavedDrafts = 0;

/** Whether leaving would lose a draft, or what has been typed into a dialog. */
export function hasUnsavedWork(): boolean {
  return unsavedDrafts > 0 || document.querySelector("[role=dialog] form") !== null;
}

/** Whether it is fine to leave. Call it before navigating from code, which the guard cannot see. */
export function confirmLeave(): boolean {
  return unsavedDrafts === 0 || window.confirm(QUESTION);
}

function guardLink(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  if (!link || link.target === "_blank" || link.hasAttribute("download")) return;
  if (event.metaKey || event.ctrlKey || event.shiftKey) return;
  // Another site unloads the page, and the browser asks about that itself.
  if (link.origin !== location.origin) return;
  if (link.pathname === location.pathname && link.search === location.search) return;
  if (confirmLeave()) return;
  event.preventDefault();
  event.stopPropagation();
}

/** Back and Forward. Only the Navigation API can cancel them; `popstate` comes too late. */
function guardTraversal(event: NavigateEvent): void {
  if (event.navigationType === "traverse" && event.cancelable && !confirmLeave()) event.preventDefault();
}

/** Asks before a reload, a link, Back or Forward takes the reader away from an unsaved draft. */
export function useLeaveGuard(dirty: boolean): void {
  useEffect(() => {
    if (!dirty) return;
    const listeners = new AbortController();
    const { signal } = listeners;
    unsavedDrafts += 1;
    window.addEventListener("beforeunload", (event) => event.preventDefault(), { signal });
    document.addEventListener("click", guardLink, { capture: true, signal });
    if ("navigation" in window) window.navigation.addEventListener("navigate", guardTraversal, { signal });
    return () => {
      unsavedDrafts -= 1;
      listeners.abort();
    };
  }, [dirty]);
}
