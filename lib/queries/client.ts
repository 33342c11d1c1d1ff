import { QueryCache, QueryClient } from "@tanstack/react-query";
import { WhocanError } from "@/lib/domain/errors";

export function createQueryClient(onSessionEnded: () => void): QueryClient {
  return new QueryClient({
    // Whocan may be on this very machine, so being offline is no reason to wait.
    defaultOptions: { queries: { retry: false, networkMode: "always" } },
    queryCache: new QueryCache({
      onError(error) {
        if (error instanceof WhocanError && error.code === "unauthenticated") onSessionEnded();
      },
    }),
  });
}
