import type { UseQueryResult } from "@tanstack/react-query";
import { useMemo } from "react";
import { byTier } from "@/lib/domain/catalog";
import type { MatrixHeading, MatrixQuery, MatrixRow } from "@/lib/domain/schemas/matrix";
import type { CatalogEntry, Resource, ResourcesQuery } from "@/lib/domain/schemas/resources";
import { withQuery } from "@/lib/domain/urls";
import { useDocument, useList, type List } from "./use-list";

export function useResources(query: ResourcesQuery | null): List<Resource> {
  return useList("/api/resources", query);
}

export function useResource(type: string, id: string | null): UseQueryResult<Resource> {
  return useDocument(type && id ? withQuery("/api/resources/one", { type, id }) : null);
}

export function useMatrix(query: MatrixQuery | null): List<MatrixRow, MatrixHeading> {
  return useList("/api/matrix", query);
}

/** With the unlisted strings that grants name. */
export function useCatalogList(q?: string): List<CatalogEntry> {
  return useList("/api/permissions", { q, unlisted: true });
}

export function useCatalogChoices(): UseQueryResult<{ permissions: CatalogEntry[] }> {
  return useDocument("/api/permissions/choices");
}

/** The whole catalog, lowest tier first; empty while it loads. */
export function useCatalog(): CatalogEntry[] {
  const { data } = useCatalogChoices();
  return useMemo(() => data?.permissions.toSorted((a, b) => byTier(a.permission, b.permission)) ?? [], [data]);
}
