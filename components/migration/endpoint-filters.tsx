"use client";

import type { ReactNode } from "react";
import { Select } from "@/components/ui/input";
import { SearchInput } from "@/components/ui/search-input";
import { SegmentedControl } from "@/components/ui/segmented-control";
import { ROLES } from "@/lib/domain/roles";
import { Stage } from "@/lib/domain/schemas/endpoints";
import { capitalized } from "@/lib/domain/text";

export const NO_FILTERS = { q: "", stage: "all", guard: "" };

type Filters = typeof NO_FILTERS;

const STAGES = [NO_FILTERS.stage, ...Stage.options].map((value) => ({ value, label: capitalized(value) }));

export function EndpointFilters(props: { filters: Filters; onChange: (patch: Partial<Filters>) => void }): ReactNode {
  const { filters, onChange } = props;
  return (
    <>
      <SearchInput
        label="Search endpoints"
        placeholder="Path, permission or file"
        value={filters.q}
        onChange={(q) => onChange({ q })}
      />
      <SegmentedControl
        label="Stage"
        options={STAGES}
        value={filters.stage}
        onChange={(stage) => onChange({ stage })}
      />
      <Select aria-label="Guard" value={filters.guard} onChange={(event) => onChange({ guard: event.target.value })}>
        <option value="">Any guard</option>
        {ROLES.map((role) => (
          <option key={role} value={role}>
            Role {role}
          </option>
        ))}
        <option value="unresolved">Unresolved</option>
        <option value="none">No guard</option>
      </Select>
    </>
  );
}
