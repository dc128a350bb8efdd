databaseChangeLog:
  - changeSet:
      id: seeds
      author: garden
      changes:
        - createTable:
            tableName: seed
            columns:
              - column: {name: id, type: uuid, defaultValueComputed: gen_random_uuid(), constraints: {primaryKey: true}}
              - column: {name: facts, type: jsonb}
  - changeSet:
      id: only-for-postgres
      author: garden
      dbms: postgresql
      changes:
        - sql: insert into seed (facts) values (jsonb_build_object('sown', 'March'))
      rollback:
        - sql: delete from seed
