import { useEffect, useEffectEvent, useState } from "react";

const PAUSE_MS = 150;

/** Text that follows each keystroke, reports after a pause, and adopts a `value` changed from outside (by Back, say). */
export function useDebouncedText(value: string, onChange: (text: string) => void): [string, (text: string) => void] {
  const [text, setText] = useState(value);
  const [seen, setSeen] = useState(value);
  const [reported, setReported] = useState(value);

  if (value !== seen) {
    setSeen(value);
    setReported(value);
    // A late echo of our own report must not overwrite what was typed since.
    if (value !== reported) setText(value);
  }

  const report = useEffectEvent(() => {
    setReported(text);
    onChange(text);
  });
  useEffect(() => {
    if (text === reported) return;
    const timer = setTimeout(() => report(), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text, reported]);

  return [text, setText];
}
