export const ROLES = ["admin", "management", "editor", "viewer", "cs_staff"] as const;

export type Role = (typeof ROLES)[number];

export const ROLE_INFO: Record<Role, { label: string; purpose: string }> = {
  admin: { label: "Admin", purpose: "Passes every permission check" },
  management: { label: "Management", purpose: "Works with dashboards and reports" },
  editor: { label: "Editor", purpose: "Builds datasets, dashboards and recipes" },
  viewer: { label: "Viewer", purpose: "Reads" },
  cs_staff: { label: "Support", purpose: "Helps customers, and can look up anyone's access" },
};

export function isRole(text: string): text is Role {
  return (ROLES as readonly string[]).includes(text);
}
