import { defineTasks } from '../../jobs/tasks.ts';
import { Connection } from '../../store/connection.ts';
import { insertBatch, type Batch } from '../../store/staging.ts';

export default defineTasks({
  async stage({ path, batch }: { path: string; batch: Batch }) {
    const db = new Connection(path);
    try {
      return await db.write(() => insertBatch(db, batch));
    } finally {
      db.close();
    }
  },
});
