import type { Metadata } from "next";
import type { ReactNode } from "react";
import { AuthShell } from "@/components/shell/auth-shell";
import { ButtonLink } from "@/components/ui/button";

export const metadata: Metadata = { title: "Page not found" };

export default function NotFound(): ReactNode {
  return (
    <AuthShell title="Page not found" description="The address may be mistyped, or what it led to has been deleted.">
      <ButtonLink href="/" variant="primary" size="lg">
        Go to the home page
      </ButtonLink>
    </AuthShell>
  );
}
