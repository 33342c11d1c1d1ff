import type { ReactNode } from "react";
import { PersonScreen } from "@/components/people/person-screen";
import { SignedIn } from "../../signed-in";

export const metadata = { title: "Person" };

export default async function PersonPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await params;
  return (
    <SignedIn right="read">
      <PersonScreen id={id} />
    </SignedIn>
  );
}
