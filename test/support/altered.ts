/** A back repo with some of its members replaced. */
export function altered(backRepo, members) {
  return new Proxy(backRepo, {
    get(_, key) {
      if (Object.hasOwn(members, key)) return members[key];
      return typeof backRepo[key] === 'function' ? backRepo[key].bind(backRepo) : backRepo[key];
    },
  });
}
