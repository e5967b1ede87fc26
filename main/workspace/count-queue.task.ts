import { countQueue } from '../project/queue.ts';
import { onProject } from './on-project.ts';

export default onProject(countQueue);
