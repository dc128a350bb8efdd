// Works through node-postgres, and fails on the first wrong answer. libpq's variables say where.
const assert = require('node:assert/strict');
const { Pool } = require('pg');

async function main() {
  const pool = new Pool();
  await pool.query(`create type course as enum ('starter', 'main');
    create table js (id serial primary key, c course, tags text[], doc jsonb, at timestamptz, raw bytea, ok bool)`);
  const row = { c: 'main', tags: ['a, b', null], doc: { n: [1] }, at: new Date(1e12), raw: Buffer.from([0, 255]), ok: true };
  const insert = { name: 'insert', text: 'insert into js values (default, $1, $2, $3, $4, $5, $6) returning *', values: Object.values(row) };
  for (const { rows } of await Promise.all(Array.from({ length: 20 }, () => pool.query(insert)))) {
    assert.deepEqual(rows, [{ id: rows[0].id, ...row }]);
  }
  assert.equal((await pool.query('update js set ok = false where id = any ($1)', [[1, 2]])).rowCount, 2);
  assert.equal((await pool.query({ text: 'select * from js', rows: 3 })).rows.length, 20);
  assert.deepEqual((await pool.query('select 1 as a; select 2 as b')).map((result) => result.rows), [[{ a: 1 }], [{ b: 2 }]]);
  await assert.rejects(pool.query('insert into js (id) values ($1)', [1]),
    { code: '23505', constraint: 'js_pkey', table: 'js', detail: 'Key (id)=(1) already exists.' });
  await assert.rejects(pool.query('select nope from js'), { code: '42703', position: '8' });
  await pool.end();
  console.log('done');
}

main();
