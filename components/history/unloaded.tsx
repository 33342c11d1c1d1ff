import type { UseQueryResult } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Page, PageHeader } from "@/components/ui/page";
import { EmptyState, ErrorState, SkeletonRows } from "@/components/ui/states";
import { WhocanError } from "@/lib/domain/errors";

type Link = { label: string; href: string };
type Props = { query: UseQueryResult; title: string; parent: Link; ifMissing: Link };

export function isMissing(error: Error | null): boolean {
  return error instanceof WhocanError && error.code === "not_found";
}

/** The page of one thing while it loads, or when it does not. */
export function Unloaded({ query: { error, refetch }, title, parent, ifMissing }: Props): ReactNode {
  return (
    <Page>
      <PageHeader title={title} breadcrumb={[parent]} />
      <Card flush>
        {error && isMissing(error) ? (
          <EmptyState
            icon={<SearchX />}
            title={error.message}
            action={<ButtonLink href={ifMissing.href}>{ifMissing.label}</ButtonLink>}
          />
        ) : error ? (
          <ErrorState message={error.message} onRetry={() => void refetch()} />
        ) : (
          <SkeletonRows />
        )}
      </Card>
    </Page>
  );
}
