import { once } from "node:events";
import net, { type AddressInfo } from "node:net";

type Link = { near: net.Socket; far?: net.Socket; silent: boolean };

/** The same database on another port of this machine. */
export function onPort(databaseUrl: string, port: number) {
  return Object.assign(new URL(databaseUrl), { port: String(port) }).href;
}

/** Stands between Whocan and PostgreSQL, as a network that can fail. */
export async function startRelay(databaseUrl: string) {
  const links = new Set<Link>();
  const silencedPorts: number[] = [];
  let target = new URL(databaseUrl);
  let state: "open" | "cut" | "silent" = "open";
  let lastWords: string | undefined;

  /** From now on nothing crosses the link, not even the news that one side has closed it. */
  function silence(link: Link) {
    if (!link.silent) silencedPorts.push(link.near.remotePort!);
    link.silent = true;
  }

  function forward(link: Link, from: net.Socket, to: net.Socket) {
    from.on("data", (bytes) => link.silent || to.write(bytes));
    from.on("end", () => link.silent || to.end());
    from.on("error", () => link.silent || to.destroy());
  }

  const server = net.createServer({ allowHalfOpen: true, noDelay: true }, (near) => {
    if (state === "cut") return near.destroy();
    const link: Link = { near: near.on("error", () => {}).resume(), silent: false };
    links.add(link);
    near.on("close", () => link.silent || links.delete(link));
    if (state === "silent") return silence(link);
    link.far = net.connect({ host: target.hostname, port: Number(target.port), allowHalfOpen: true, noDelay: true });
    forward(link, near, link.far);
    forward(link, link.far, near);
    near.on("data", (bytes) => {
      if (!lastWords || !bytes.includes(lastWords)) return;
      lastWords = undefined;
      if (state === "silent") links.forEach(silence);
      else silence(link);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  function cut() {
    state = "cut";
    for (const { near, far } of links) [near, far].forEach((socket) => socket?.destroy());
    links.clear();
  }

  return {
    url: onPort(databaseUrl, (server.address() as AddressInfo).port),
    /** Whocan's own port on each link that went silent. */
    silencedPorts,
    /** Closes every link, and each new one. */
    cut,
    /** Silences every link for good, and each new one. With `after`, once the server has been sent that text. */
    silence(after?: string) {
      state = "silent";
      lastWords = after;
      if (!after) links.forEach(silence);
    },
    /** Silences the next link that sends the server this text, and no other. */
    silenceOne: (after: string) => void (lastWords = after),
    /** Lets new links through, to another server if one is given. */
    open(to = target.href) {
      [state, target] = ["open", new URL(to)];
    },
    stop() {
      cut();
      server.close();
    },
  };
}
