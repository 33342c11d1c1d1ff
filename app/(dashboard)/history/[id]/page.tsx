import type { ReactNode } from "react";
import { ChangeScreen } from "@/components/history/change-screen";
import { SignedIn } from "../../signed-in";

export const metadata = { title: "Change" };

export default async function ChangePage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await params;
  return (
    <SignedIn right="read">
      <ChangeScreen id={id} />
    </SignedIn>
  );
}
