import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ChangeScreen } from "@/components/history/change-screen";
import { getChange } from "@/lib/services/history/list";
import { lookUp } from "../../look-up";
import { SignedIn } from "../../signed-in";

type Props = { params: Promise<{ id: string }> };

const findChange = lookUp(getChange, (change) => `Change ${change.change_id}`);

async function idOf({ params }: Props): Promise<string> {
  return (await params).id;
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  return { title: (await findChange(await idOf(props))).title ?? "Change" };
}

export default async function ChangePage(props: Props): Promise<ReactNode> {
  const id = await idOf(props);
  const { missing } = await findChange(id);
  return (
    <SignedIn right="read">
      <ChangeScreen id={id} missing={missing} />
    </SignedIn>
  );
}
