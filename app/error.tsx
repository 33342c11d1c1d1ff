"use client";

import type { ReactNode } from "react";
import { AuthShell } from "@/components/shell/auth-shell";
import { Button, ButtonLink } from "@/components/ui/button";
import { Code } from "@/components/ui/code";

export default function ErrorPage({ error }: { error: Error & { digest?: string } }): ReactNode {
  return (
    <AuthShell
      title="This page could not be shown"
      description="Something went wrong while loading it. If it happens again, the server's log may say why."
      footer={
        error.digest && (
          <>
            Reference for the log: <Code>{error.digest}</Code>
          </>
        )
      }
    >
      <Button variant="primary" size="lg" onClick={() => window.location.reload()}>
        Try again
      </Button>
      <ButtonLink href="/" size="lg">
        Go to the home page
      </ButtonLink>
    </AuthShell>
  );
}
