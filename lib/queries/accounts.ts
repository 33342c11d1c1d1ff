import type { UseQueryResult } from "@tanstack/react-query";
import type { SignInMethods, Token } from "@/lib/domain/schemas/accounts";
import { useDocument, useList, type List } from "./use-list";

export function useTokens(userId: number): List<Token> {
  return useList(`/api/users/${userId}/tokens`, {});
}

export function useSignInMethods(userId: number): UseQueryResult<SignInMethods> {
  return useDocument(`/api/users/${userId}/sign-in`);
}
