import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DeadLink } from "@/components/accounts/dead-link";
import { SetPasswordForm } from "@/components/accounts/set-password-form";
import { AuthShell } from "@/components/shell/auth-shell";
import { outcomeOf } from "@/lib/actions/act";
import { linkHolder } from "@/lib/services/accounts/links";

export const metadata: Metadata = { title: "Choose a password" };

type Props = { searchParams: Promise<{ token?: unknown }> };

/** Opening the page does not spend the link, since mail scanners and chat previews open it too. */
export default async function SetPasswordPage({ searchParams }: Props): Promise<ReactNode> {
  const token = String((await searchParams).token);
  const holder = await outcomeOf(() => linkHolder(token));
  if (!holder.ok) return <DeadLink reason={holder.message} />;
  return (
    <AuthShell title="Choose a password" description="This signs you in here, and out everywhere else.">
      <SetPasswordForm token={token} email={holder.data.email} />
    </AuthShell>
  );
}
