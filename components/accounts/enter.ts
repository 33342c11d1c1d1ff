import { signIn } from "next-auth/react";
import { describeRefusal } from "@/lib/domain/schemas/accounts";

/** Signs in and loads the page afresh, so that nothing cached for another person survives. */
export async function enter(email: string, password: string, returnTo: string = "/"): Promise<void> {
  const result = await signIn("credentials", { email, password, redirect: false, callbackUrl: "/" }).catch(() => null);
  if (!result) throw new Error("Whocan is not answering. Check your connection and try again.");
  if (result.error || !result.ok) throw new Error(describeRefusal(result.error ?? ""));
  location.replace(returnTo);
}
