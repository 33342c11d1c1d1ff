"use client";

import { useId, useState, type ReactNode, type SyntheticEvent } from "react";
import { Button } from "./button";
import { Callout } from "./callout";
import { Dialog, type DialogProps } from "./dialog";

interface FormDialogProps extends Omit<DialogProps, "footer" | "persistent"> {
  submitLabel: string;
  /** The caller closes the dialog on success. A thrown error's message is shown, and the fields keep their text. */
  onSubmit: (data: FormData) => unknown;
  error?: string | null;
  pending?: boolean;
  submitDisabled?: boolean;
  danger?: boolean;
}

export function FormDialog(props: FormDialogProps): ReactNode {
  const { submitLabel, onSubmit, error, pending, submitDisabled, danger, children, ...dialog } = props;
  const formId = useId();
  const [submitting, setSubmitting] = useState(false);
  const [thrown, setThrown] = useState<string>();
  if (thrown && !dialog.open) setThrown(undefined);
  const busy = submitting || pending;
  const message = error ?? thrown;

  // Not a form `action`: React would clear the fields afterwards, even on a failure.
  async function submit(event: SyntheticEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    event.stopPropagation();
    if (busy) return;
    setThrown(undefined);
    setSubmitting(true);
    try {
      await onSubmit(new FormData(event.currentTarget));
    } catch (cause) {
      setThrown(cause instanceof Error ? cause.message : "That did not work. Try again.");
    } finally {
      setSubmitting(false);
    }
  }

  // What has been sent cannot be called back, and closing would say that it was.
  const onOpenChange = (open: boolean): void => void (busy || dialog.onOpenChange(open));

  const footer = (
    <>
      {message && (
        <Callout tone="danger" className="mb-1 w-full">
          {message}
        </Callout>
      )}
      <Button aria-disabled={busy || undefined} onClick={() => onOpenChange(false)}>
        Cancel
      </Button>
      <Button
        type="submit"
        form={formId}
        variant={danger ? "danger" : "primary"}
        pending={busy}
        disabled={submitDisabled}
      >
        {submitLabel}
      </Button>
    </>
  );
  return (
    <Dialog {...dialog} onOpenChange={onOpenChange} persistent footer={footer}>
      <form id={formId} onSubmit={(event) => void submit(event)} className="flex flex-col gap-4">
        {children}
      </form>
    </Dialog>
  );
}
