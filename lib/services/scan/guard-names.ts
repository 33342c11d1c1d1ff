const GUARD_VERB = /^requires?(?:_|$)|(?:^|_)(?:has|check|verify)_?(?:role|perm|permission)s?(?:_|$)/;
const GUARD_NOUN =
  /(?:^|_)(?:(?:is|org|super|sys)?admin(?:istrator)?s?|guard(?:s|ed)?|super_?users?|(?:editor|manager|owner|staff)s?_only)\d*(?:_|$)/;
/** How the class of a body or a query ends. `AdminUser` is not among them: it is the usual alias of a guard. */
const MODEL_ENDING =
  /^[A-Z]\w*(?:Create|Update|Patch|In|Out|Input|Request|Response|Payload|Body|Form|Schema|Model|Dto|DTO|Data|Params|Query|Filters?|Settings|Config)$/;

/** Whether a name whose code cannot be read suggests a guard. Only whole words count. */
export function soundsLikeGuard(name: string): boolean {
  const words = name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toLowerCase();
  return GUARD_VERB.test(words) || (GUARD_NOUN.test(words) && !MODEL_ENDING.test(name));
}
