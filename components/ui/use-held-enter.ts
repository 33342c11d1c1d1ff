import { useEffect, useEffectEvent, useRef, type KeyboardEvent } from "react";

/** Enter on the results of an earlier search waits for the right ones, and then calls `onEnter`. Gives a key handler. */
export function useHeldEnter(stale: boolean, onEnter: () => void): (event: KeyboardEvent) => void {
  const held = useRef(false);
  const release = useEffectEvent(() => {
    if (held.current) onEnter();
    held.current = false;
  });
  useEffect(() => {
    if (!stale) release();
  }, [stale]);

  return (event) => {
    held.current = event.key === "Enter" && stale && !event.nativeEvent.isComposing;
    if (held.current) event.preventDefault();
  };
}
