import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PersonScreen } from "@/components/people/person-screen";
import { displayName } from "@/lib/domain/schemas/users";
import { getUser } from "@/lib/services/users/read";
import { lookUp } from "../../look-up";
import { SignedIn } from "../../signed-in";

type Props = { params: Promise<{ id: string }> };

const findPerson = lookUp(getUser, displayName);

async function idOf({ params }: Props): Promise<string> {
  // An email arrives still escaped.
  return decodeURIComponent((await params).id);
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  return { title: (await findPerson(await idOf(props))).title ?? "Person" };
}

export default async function PersonPage(props: Props): Promise<ReactNode> {
  const id = await idOf(props);
  const { missing } = await findPerson(id);
  return (
    <SignedIn right="read">
      <PersonScreen id={id} missing={missing} />
    </SignedIn>
  );
}
