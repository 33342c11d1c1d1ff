"use client";

import type { ReactNode } from "react";
import { useSave } from "@/components/changes/review";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Input } from "@/components/ui/input";
import { putResourceAction } from "@/lib/actions/resources";
import { resourceTypeOf, targetLabel } from "@/lib/domain/catalog";
import { LIMITS } from "@/lib/domain/limits";
import type { Access } from "@/lib/domain/schemas/decisions";

/** Gives the target of a grant a name. */
export function RegisterTarget({ access, onClose }: { access: Access; onClose: () => void }): ReactNode {
  const save = useSave();

  async function register(form: FormData): Promise<void> {
    const key = { type: resourceTypeOf(access.permission), id: access.target_id! };
    await save(putResourceAction(key, { name: String(form.get("name")) }), "Registered");
    onClose();
  }

  return (
    <FormDialog
      open
      onOpenChange={onClose}
      title={`Register ${targetLabel(access.permission, access.target_id)}`}
      description="The pages will show this name in place of the id. Nobody's access changes."
      submitLabel="Register"
      onSubmit={register}
    >
      <Field label="Name">
        <Input name="name" required maxLength={LIMITS.shortText} autoComplete="off" />
      </Field>
    </FormDialog>
  );
}
