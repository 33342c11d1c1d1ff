import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { GroupScreen } from "@/components/groups/group-screen";
import { Id } from "@/lib/domain/schemas/values";
import { SignedIn } from "../../signed-in";

export const metadata = { title: "Group" };

export default async function GroupPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const id = Id.safeParse((await params).id).data ?? notFound();
  return (
    <SignedIn right="read">
      <GroupScreen id={id} />
    </SignedIn>
  );
}
