// What others have attached to a table or view. `$1` is its quoted name, or a list of them.

const role = (oid: string): string =>
  `case ${oid} when 0 then 'public' else ${oid}::regrole::text end`;

/** The columns that are not in the list `$2`. */
export const OTHER_COLUMNS = `
  select format('its column "%s"', attname) from pg_attribute
  where attrelid = $1::regclass and attnum > 0 and not attisdropped and attname <> all ($2::name[])`;

/** What would be dropped with it, and is not put back by the statements below. */
export const UNRESTORABLE = `
  select pg_describe_object(classid, objid, objsubid) from pg_depend
  where refclassid = 'pg_class'::regclass and refobjid = $1::regclass and deptype = 'a'
    and classid <> all ('{pg_constraint, pg_trigger, pg_policy}'::regclass[])
    and not (classid = 'pg_class'::regclass and objid in (select indexrelid from pg_index))`;

/** The statements that make its indexes, constraints and triggers, apart from Stagekit's. */
export const PARTS = `
  select statement from (
    select 1, pg_get_indexdef(indexrelid) from pg_index join pg_class c on c.oid = indexrelid
    where indrelid = $1::regclass and not starts_with(relname, '_stagekit') and not exists (
      select from pg_constraint where conindid = indexrelid and contype in ('p', 'u', 'x'))
    union all
    select 2, format('alter table %s add constraint %I %s', $1::regclass, conname,
      pg_get_constraintdef(oid))
    from pg_constraint where conrelid = $1::regclass and contype in ('c', 'u', 'x')
      and not starts_with(conname, '_stagekit')
    union all
    select 3, pg_get_triggerdef(oid) || case tgenabled when 'O' then '' else
      format('; alter table %s %s trigger %I', $1::regclass, case tgenabled when 'D' then 'disable'
        when 'R' then 'enable replica' else 'enable always' end, tgname) end
    from pg_trigger where tgrelid = $1::regclass and not tgisinternal
  ) as parts (step, statement) order by step`;

/** The statements that give the relation `$2` its owner, grants, policies, options and comments. */
export const ACCESS = `
  with own as (select oid, relowner, relacl, relkind, reloptions, relreplident, relrowsecurity,
    relforcerowsecurity from pg_class where oid = $1::regclass)
  select statement from (
    select 1, format('alter table %s owner to %s', $2::text, relowner::regrole) from own
    where pg_get_userbyid(relowner) <> current_user
    union all
    select distinct 2, format('revoke all on %s from %s', $2, ${role('grantee')})
    from own, pg_default_acl, aclexplode(defaclacl) where defaclobjtype = 'r' and grantee <> relowner
    union all
    select 3, format('grant %s %s on %s to %s %s', privilege_type, columns, $2, ${role('grantee')},
      case when is_grantable then 'with grant option' end)
    from (
      select null, relacl from own
      union all
      select format('(%I)', attname), attacl from pg_attribute
      where attrelid = $1::regclass and not attisdropped
    ) as lists (columns, acl), aclexplode(acl)
    union all
    select 4, format('alter table %s %s', $2, change) from own, lateral (values
      (relrowsecurity, 'enable row level security'),
      (relforcerowsecurity, 'force row level security'),
      (relreplident = 'f', 'replica identity full'),
      (relkind = 'r' and reloptions is not null, format('set (%s)', array_to_string(reloptions, ',')))
    ) as changes (applies, change) where applies
    union all
    select 5, format('create policy %I on %s as %s for %s to %s %s %s', polname, $2,
      case when polpermissive then 'permissive' else 'restrictive' end,
      case polcmd when 'r' then 'select' when 'a' then 'insert' when 'w' then 'update'
        when 'd' then 'delete' else 'all' end,
      (select string_agg(${role('member')}, ', ') from unnest(polroles) as member),
      'using (' || pg_get_expr(polqual, polrelid) || ')',
      'with check (' || pg_get_expr(polwithcheck, polrelid) || ')')
    from pg_policy where polrelid = $1::regclass
    union all
    select 6, format('comment on %s is %L', case
      when objsubid > 0 then format('column %s.%I', $2, attname)
      when relkind = 'v' then 'view ' || $2
      when relkind = 'm' then 'materialized view ' || $2
      else 'table ' || $2 end, description)
    from own join pg_description on objoid = own.oid and classoid = 'pg_class'::regclass
      left join pg_attribute on attrelid = own.oid and attnum = objsubid
  ) as access (step, statement) order by step`;

/** How to make and drop each foreign key from or to the tables, apart from Stagekit's. */
export const FOREIGN_KEYS = `
  select format('alter table %s add constraint %I %s', conrelid::regclass, conname,
      pg_get_constraintdef(oid)),
    format('alter table %s drop constraint %I', conrelid::regclass, conname)
  from pg_constraint where contype = 'f' and conparentid = 0 and not starts_with(conname, '_stagekit')
    and (conrelid = any ($1::regclass[]) or confrelid = any ($1::regclass[]))`;

/** How to make and drop each view that rests on the tables, and its name, with the lowest first. */
export const VIEWS = `
  with recursive resting (id, path) as (
    select id::oid, array[id::oid] from unnest($1::regclass[]) as id
    union
    select ev_class, path || ev_class from resting
      join pg_depend on refobjid = id and refclassid = 'pg_class'::regclass
        and classid = 'pg_rewrite'::regclass
      join pg_rewrite rule on rule.oid = objid and rulename = '_RETURN'
    where ev_class <> all (path)
  )
  select format('create %s %s %s as %s %s', kind, oid::regclass,
      'with (' || array_to_string(reloptions, ',') || ')', rtrim(pg_get_viewdef(oid), ';'),
      case when not relispopulated then 'with no data' end),
    format('drop %s %s', kind, oid::regclass), oid::regclass::text
  from (select id, max(cardinality(path)) as height from resting group by id) as found
    join pg_class on oid = id,
    lateral (select case relkind when 'm' then 'materialized view' else 'view' end) as k (kind)
  where height > 1 order by height, oid`;
